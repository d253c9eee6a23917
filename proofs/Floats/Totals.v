(** Sums and products over lists, and the list of a grid's nodes. *)

From Coq Require Import Reals List Permutation Lia Lra.
From PPIGD Require Import Statements GridStatements Sums Operators FloatStatements.
Import ListNotations.
Open Scope R_scope.

Definition indicator (b : bool) : R := if b then 1 else 0.

(** * [total] *)

Section Total.
  Context {A : Type}.
  Implicit Types (l : list A) (f g : A -> R).

  Lemma total_ext l f g : (forall a, In a l -> f a = g a) -> total l f = total l g.
  Proof. induction l; simpl; intros H; [| rewrite IHl, H]; auto. Qed.

  Lemma total_le l f g : (forall a, In a l -> f a <= g a) -> total l f <= total l g.
  Proof. induction l; simpl; intros H; [lra | apply Rplus_le_compat; auto]. Qed.

  Lemma total_const l c : total l (fun _ => c) = INR (length l) * c.
  Proof. induction l; [simpl | cbn [length]; rewrite S_INR; simpl; rewrite IHl]; ring. Qed.

  Lemma total_plus l f g : total l (fun a => f a + g a) = total l f + total l g.
  Proof. induction l; simpl; lra. Qed.

  Lemma total_minus l f g : total l (fun a => f a - g a) = total l f - total l g.
  Proof. induction l; simpl; lra. Qed.

  Lemma total_scale l c f : total l (fun a => c * f a) = c * total l f.
  Proof. induction l; simpl; [| rewrite IHl]; ring. Qed.

  Lemma total_map {B} (h : B -> A) items f : total (map h items) f = total items (fun b => f (h b)).
  Proof. induction items; simpl; congruence. Qed.

  Lemma total_flat_map {B} (h : B -> list A) items f : total (flat_map h items) f = total items (fun b => total (h b) f).
  Proof. induction items; simpl; [| rewrite total_app]; congruence. Qed.

  Lemma total_permutation l l' f : Permutation l l' -> total l f = total l' f.
  Proof. induction 1; simpl; lra. Qed.

  Lemma total_filter (keep : A -> bool) l f : total (filter keep l) f = total l (fun a => if keep a then f a else 0).
  Proof. induction l as [| a l IH]; simpl; [| destruct (keep a); simpl]; lra. Qed.

  (** The items that are left out add nothing. *)
  Lemma total_filter_eq (keep : A -> bool) l f g : (forall a, In a l -> g a = if keep a then f a else 0) ->
    total (filter keep l) f = total l g.
  Proof. intros H. rewrite total_filter. symmetry. now apply total_ext. Qed.

  Lemma total_filter_le (keep : A -> bool) l f g : (forall a, In a l -> (if keep a then f a else 0) <= g a) ->
    total (filter keep l) f <= total l g.
  Proof. rewrite total_filter. apply total_le. Qed.
End Total.

Lemma total_seq n f : total (seq 0 n) f = sum n f.
Proof. induction n; [reflexivity |]. rewrite seq_S, total_app, IHn. simpl. ring. Qed.

(** * Products *)

Definition multiplied {A} (f : A -> R) (items : list A) : R := fold_right (fun item rest => f item * rest) 1 items.

Section Multiplied.
  Context {A : Type} (f : A -> R).

  Lemma multiplied_app l l' : multiplied f (l ++ l') = multiplied f l * multiplied f l'.
  Proof. induction l; simpl; [| rewrite IHl]; ring. Qed.

  Lemma multiplied_map {B} (h : B -> A) items : multiplied f (map h items) = multiplied (fun b => f (h b)) items.
  Proof. induction items; simpl; congruence. Qed.

  Lemma multiplied_permutation l l' : Permutation l l' -> multiplied f l = multiplied f l'.
  Proof. induction 1; simpl; [| | ring |]; congruence. Qed.

  Lemma multiplied_abs l : multiplied (fun a => Rabs (f a)) l = Rabs (multiplied f l).
  Proof. induction l; simpl; [now rewrite Rabs_R1 | now rewrite Rabs_mult, IHl]. Qed.

  Lemma multiplied_ge_one l : (forall a, In a l -> 1 <= f a) -> 1 <= multiplied f l.
  Proof. induction l as [| a l IH]; simpl; intros H; [lra |]. assert (1 <= f a /\ 1 <= multiplied f l) by auto. nra. Qed.

  Lemma multiplied_flat_map h d : multiplied f (flat_map h (seq 0 d)) = product d (fun j => multiplied f (h j)).
  Proof. induction d; [reflexivity |]. rewrite seq_S, flat_map_app, multiplied_app, IHd. simpl. now rewrite app_nil_r. Qed.
End Multiplied.

Lemma multiplied_filter f keep n : multiplied f (filter keep (seq 0 n)) = product n (fun j => if keep j then f j else 1).
Proof.
  induction n; [reflexivity |]. rewrite seq_S, filter_app, multiplied_app, IHn. simpl. destruct (keep n); simpl; ring.
Qed.

Lemma product_nonneg n f : (forall i, (i < n)%nat -> 0 <= f i) -> 0 <= product n f.
Proof. induction n; simpl; intros H; [lra | apply Rmult_le_pos; auto]. Qed.

Lemma product_le n f g : (forall i, (i < n)%nat -> 0 <= f i <= g i) -> product n f <= product n g.
Proof.
  induction n; simpl; intros H; [lra |].
  apply Rmult_le_compat; [apply product_nonneg; intros | | apply IHn; intros |]; apply H; lia.
Qed.

Lemma product_le_pow n f c : (forall i, (i < n)%nat -> 0 <= f i <= c) -> product n f <= c ^ n.
Proof. rewrite <- product_const. apply product_le. Qed.

Lemma product_abs n f : Rabs (product n f) = product n (fun i => Rabs (f i)).
Proof. induction n; simpl; [apply Rabs_R1 | now rewrite Rabs_mult, IHn]. Qed.

Lemma product_indicator n test : product n (fun j => indicator (test j)) = indicator (forallb test (seq 0 n)).
Proof.
  induction n; [reflexivity |]. rewrite seq_S, forallb_app. simpl. rewrite IHn.
  destruct (forallb _ _), (test n); simpl; ring.
Qed.

(** * The nodes of a grid *)

Lemma total_grid d m : forall f, total (grid_indices d m) f = sum_indices d (S m) f.
Proof.
  induction d as [| d IH]; intros f; [apply Rplus_0_r |]. cbn [grid_indices sum_indices].
  rewrite total_flat_map, total_seq. apply sum_ext. intros i _. now rewrite total_map, IH.
Qed.

Lemma grid_count d m : INR (length (grid_indices d m)) = INR (S m) ^ d.
Proof.
  rewrite <- (Rmult_1_r (INR _)), <- total_const, total_grid. induction d as [| d IH]; [reflexivity |].
  cbn [sum_indices]. now rewrite sum_const, IH.
Qed.

Lemma grid_entries d m : forall u j, In u (grid_indices d m) -> (u j <= m)%nat.
Proof.
  induction d as [| d IH]; intros u j; [intros [<- | []]; apply Nat.le_0_l |].
  intros (i & Hi%in_seq & (v & <- & Hv)%in_map_iff)%in_flat_map. unfold update. destruct (Nat.eqb j d); [lia | auto].
Qed.

Lemma grid_inhabited d m : exists u, In u (grid_indices d m).
Proof.
  induction d as [| d [u Hu]]; [exists none; now left |]. exists (update u d O).
  apply in_flat_map. exists O. split; [now left | now apply (in_map (fun u => update u d O))].
Qed.
