(** Peano's kernel theorem with sums in place of integrals. Summing by parts [q] times turns a weighted sum of
    the values of [h] at consecutive integers into a weighted sum of its [q]-th differences. Each of those is
    at most the bound on the [q]-th derivative, so that derivative need not be integrable. *)

From Coq Require Import Reals ZArith List Lia Lra.
From PPIGD Require Import Statements Sums Calculus Symmetry.
Import ListNotations.
Open Scope R_scope.

(** * Weighted sums of [g y], [g (y + 1)], ... *)

Fixpoint weigh (w : list Z) (g : R -> R) (y : R) : R :=
  match w with [] => 0 | c :: rest => IZR c * g y + weigh rest g (y + 1) end.

Definition mass (w : list Z) : Z := fold_right (fun c rest => Z.abs c + rest)%Z 0%Z w.

Lemma weigh_app w w' g y : weigh (w ++ w') g y = weigh w g y + weigh w' g (y + INR (length w)).
Proof.
  revert y. induction w as [| c w IH]; intros y; cbn [app weigh length].
  - simpl. now rewrite Rplus_0_l, Rplus_0_r.
  - now rewrite IH, S_INR, (Rplus_comm (INR _)), !Rplus_assoc.
Qed.

Lemma weigh_rev w g g' y y' :
  (forall t, g' (y + y' + INR (length w) - 1 - t) = g t) -> weigh (rev w) g' y' = weigh w g y.
Proof.
  revert y. induction w as [| c w IH]; intros y H; [reflexivity |]. cbn [length] in H. rewrite S_INR in H.
  simpl. rewrite weigh_app, rev_length, (IH (y + 1)).
  - simpl. rewrite <- (H y), Rplus_comm, Rplus_0_r. do 3 f_equal. ring.
  - intros t. rewrite <- H. f_equal. ring.
Qed.

Lemma weigh_bound w g y M :
  (forall k, (k < length w)%nat -> Rabs (g (y + INR k)) <= M) -> Rabs (weigh w g y) <= IZR (mass w) * M.
Proof.
  revert y. induction w as [| c w IH]; intros y H; simpl; [rewrite Rabs_R0; lra |].
  rewrite plus_IZR, abs_IZR, Rmult_plus_distr_r. apply Rle_trans with (1 := Rabs_triang _ _), Rplus_le_compat.
  - rewrite Rabs_mult, <- (Rplus_0_r y). apply Rmult_le_compat_l, (H O); [apply Rabs_pos | simpl; lia].
  - apply IH. intros k Hk. rewrite Rplus_assoc, (Rplus_comm 1), <- S_INR. apply H. simpl. lia.
Qed.

(** The weights [c 0, ..., c n], placed [m] apart with zeros between them. *)
Fixpoint spread (m n : nat) (c : nat -> Z) : list Z :=
  match n with
  | O => [c O]
  | S k => c O :: repeat 0%Z (m - 1) ++ spread m k (fun i => c (S i))
  end.

Lemma spread_length m n c : (0 < m)%nat -> length (spread m n c) = S (n * m).
Proof. intros Hm. revert c. induction n; intros c; simpl; [| rewrite app_length, repeat_length, IHn]; lia. Qed.

Lemma weigh_zeros n g y : weigh (repeat 0%Z n) g y = 0.
Proof. revert y. induction n; intros y; simpl; [| rewrite IHn]; ring. Qed.

Lemma weigh_spread m n c g y :
  (0 < m)%nat -> weigh (spread m n c) g y = sum (S n) (fun i => IZR (c i) * g (nodes y (INR m) i)).
Proof.
  intros Hm. revert c y. induction n; intros c y; rewrite sum_first; cbn [spread weigh]; f_equal.
  1, 2: unfold nodes; simpl; do 2 f_equal; ring.
  rewrite weigh_app, weigh_zeros, IHn, repeat_length, minus_INR, Rplus_0_l by assumption.
  apply sum_ext. intros i _. unfold nodes. rewrite (S_INR i). simpl. do 2 f_equal. ring.
Qed.

(** * Summation by parts *)

Lemma smooth_difference a b q M h : smooth a b (S q) M h -> smooth a (b - 1) q M (fun k t => h k (t + 1) - h k t).
Proof.
  intros [Hchain Hbound]. split.
  - intros k Hk. specialize (Hchain k ltac:(lia)). apply derivative_on_minus.
    + apply derivative_on_ext with (1 := derivative_on_affine a b a (b - 1) 1 1 _ _ Hchain ltac:(intros; lra));
        intros; now rewrite !Rmult_1_l, Rplus_comm.
    + apply derivative_on_restrict with (1 := Hchain); lra.
  - intros t Ht. eapply Rle_trans.
    + apply (lipschitz_of_derivative_bound a b _ _ M (Hchain q ltac:(lia)) Hbound); lra.
    + rewrite Rabs_pos_eq; lra.
Qed.

(** Each weight, plus all those after it. *)
Fixpoint tails (w : list Z) : list Z :=
  match w with
  | [] => []
  | c :: rest => let later := tails rest in (c + hd 0 later)%Z :: later
  end.

Fixpoint kernel (q : nat) (w : list Z) : list Z :=
  match q with O => w | S k => kernel k (tails w) end.

Lemma tails_length w : length (tails w) = length w.
Proof. induction w; simpl; auto. Qed.

Lemma summation_by_parts w g y :
  weigh w g (y + 1) = IZR (hd 0%Z (tails w)) * g y + weigh (tails w) (fun t => g (t + 1) - g t) y.
Proof. revert y. induction w as [| c w IH]; intros y; simpl; [| rewrite IH, plus_IZR]; ring. Qed.

Definition vanishes_from (y : R) (q : nat) (g : R -> R) : Prop := forall k, (k < q)%nat -> g (y + INR k) = 0.

(** The weights lie just after [q] zeros of [h]. Each summation by parts uses up one zero for its boundary term. *)
Lemma one_sided_bound q w a b y M h :
  smooth a b q M h -> vanishes_from y q (h O) -> a <= y -> y + INR q + INR (length w) <= b + 1 ->
  Rabs (weigh w (h O) (y + INR q)) <= IZR (mass (kernel q w)) * M.
Proof.
  revert w b h. induction q as [| q IH]; intros w b h Hh Hzeros Ha Hb.
  - apply weigh_bound. intros k Hk%le_INR. rewrite S_INR in Hk. pose proof (pos_INR k). apply Hh. simpl in *. lra.
  - rewrite S_INR in *. rewrite <- Rplus_assoc, summation_by_parts, Hzeros, Rmult_0_r, Rplus_0_l by lia.
    apply (IH (tails w) (b - 1) _ (smooth_difference _ _ _ _ _ Hh)); [| assumption | rewrite tails_length; lra].
    intros k Hk. rewrite Rplus_assoc, <- S_INR, !Hzeros by lia. ring.
Qed.

(** The mass of the kernel of [w], on both sides of the positions [p, ..., p + q - 1]. *)
Definition kernel_mass (p q : nat) (w : list Z) : Z :=
  mass (kernel q (rev' (firstn p w))) + mass (kernel q (skipn q (skipn p w))).

(** The weights before the zeros are the weights after the zeros of the mirror image. *)
Lemma left_sided_bound q w b M h :
  smooth 0 b q M h -> vanishes_from (INR (length w)) q (h O) -> INR (length w) + INR q <= b + 1 ->
  Rabs (weigh w (h O) 0) <= IZR (mass (kernel q (rev w))) * M.
Proof.
  intros Hh Hzeros Hb. set (y := b + 1 - INR (length w) - INR q).
  destruct (smooth_reflect _ _ _ _ Hh) as (mirrored & Hsmooth & Hvalues).
  rewrite <- (weigh_rev w _ (mirrored O) _ (y + INR q)) by (intros; rewrite Hvalues; f_equal; unfold y; ring).
  apply one_sided_bound with (1 := Hsmooth).
  - intros k Hk. rewrite Hvalues, <- (Hzeros (q - S k)%nat), minus_INR, S_INR by lia. f_equal. unfold y. ring.
  - unfold y. lra.
  - rewrite rev_length. unfold y. lra.
Qed.

Theorem kernel_bound p q n w M h :
  smooth 0 (INR n) q M h -> vanishes_from (INR p) q (h O) -> length w = S n -> (p + q <= S n)%nat ->
  Rabs (weigh w (h O) 0) <= IZR (kernel_mass p q w) * M.
Proof.
  intros Hh Hzeros Hw Hfits. unfold kernel_mass, rev'. rewrite <- rev_alt, plus_IZR.
  set (before := firstn p w). set (window := firstn q (skipn p w)). set (after := skipn q (skipn p w)).
  assert (Hbefore : length before = p) by (apply firstn_length_le; lia).
  assert (Hwindow : length window = q) by (apply firstn_length_le; rewrite skipn_length; lia).
  assert (Hafter : (p + q + length after = S n)%nat) by (unfold after; rewrite !skipn_length; lia).
  apply (f_equal INR) in Hafter. rewrite !plus_INR, S_INR in Hafter.
  pose proof (pos_INR p). pose proof (pos_INR (length after)).
  replace w with (before ++ window ++ after) by (unfold before, window, after; now rewrite !firstn_skipn).
  rewrite !weigh_app, Hbefore, Hwindow, Rplus_0_l.
  assert (Rabs (weigh before (h O) 0) <= IZR (mass (kernel q (rev before))) * M).
  { apply left_sided_bound with (1 := Hh); rewrite Hbefore; [assumption | lra]. }
  assert (Rabs (weigh window (h O) (INR p)) <= IZR (mass window) * 0).
  { apply weigh_bound. intros k Hk. rewrite Hzeros, Rabs_R0 by lia. lra. }
  assert (Rabs (weigh after (h O) (INR p + INR q)) <= IZR (mass (kernel q after)) * M).
  { apply one_sided_bound with (1 := Hh); [assumption | lra | lra]. }
  split_Rabs; lra.
Qed.
