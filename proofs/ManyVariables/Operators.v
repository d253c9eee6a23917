(** The algebra of [P] and [E]: they are linear, the axes commute, and the error decomposes. *)

From Coq Require Import Reals List Permutation Lia Lra FunctionalExtensionality.
From PPIGD Require Import Statements Sums.
Import ListNotations.
Open Scope R_scope.

(** * [total] *)

Lemma total_app {A} (K L : list A) f : total (K ++ L) f = total K f + total L f.
Proof. induction K; simpl; lra. Qed.

Lemma total_abs_le {A} (K : list A) f bound :
  (forall k, In k K -> Rabs (f k) <= bound k) -> Rabs (total K f) <= total K bound.
Proof.
  induction K as [| k K IH]; simpl; intros H; [rewrite Rabs_R0; lra |].
  eapply Rle_trans; [apply Rabs_triang | apply Rplus_le_compat; auto].
Qed.

Section Patch.
  Variables (N : nat) (corner : point) (step : R).
  Local Notation along := (along N corner step).
  Local Notation P := (P N corner step).
  Local Notation E := (E N corner step).

  (** * One axis *)

  Lemma along_minus j f g x : along j (fun y => f y - g y) x = along j f x - along j g x.
  Proof. unfold Statements.along, interpolate. rewrite <- sum_minus. apply sum_ext. intros. ring. Qed.

  Lemma along_plus j f g x : along j (fun y => f y + g y) x = along j f x + along j g x.
  Proof. unfold Statements.along, interpolate. rewrite <- sum_plus. apply sum_ext. intros. ring. Qed.

  Lemma along_commute j k g : along j (along k g) = along k (along j g).
  Proof.
    destruct (Nat.eq_dec j k) as [-> | Hjk]; [reflexivity |].
    extensionality x. unfold Statements.along, interpolate.
    erewrite sum_ext by (intros; symmetry; apply sum_scale). rewrite sum_swap.
    apply sum_ext. intros i _. rewrite <- sum_scale. apply sum_ext. intros i' _.
    rewrite !update_other, (update_commute x j k) by auto. ring.
  Qed.

  (** * Several axes *)

  Lemma P_permutation K L g : Permutation K L -> P K g = P L g.
  Proof. induction 1; simpl; [| | apply along_commute |]; congruence. Qed.

  Lemma along_P j K g : along j (P K g) = P K (along j g).
  Proof. induction K as [| k K IH]; simpl; [| rewrite along_commute, IH]; reflexivity. Qed.

  Lemma P_minus K f g : P K (fun x => f x - g x) = fun x => P K f x - P K g x.
  Proof.
    induction K as [| k K IH]; simpl; [reflexivity |].
    extensionality x. rewrite IH. apply along_minus.
  Qed.

  (** One more axis interpolates the error so far, and adds its own. *)
  Lemma error_cons j K g x : P (j :: K) g x - g x = along j (fun y => P K g y - g y) x + E [j] g x.
  Proof. rewrite along_minus. simpl. ring. Qed.

  Lemma error_telescopes n : forall a g x,
    P (seq a n) g x - g x = sum n (fun r => P (seq (S (a + r)) (n - S r)) (E [(a + r)%nat] g) x).
  Proof.
    induction n as [| n IH]; intros a g x; [simpl; ring |].
    rewrite sum_first, Nat.add_0_r.
    erewrite sum_ext by (intros; rewrite Nat.add_succ_r; reflexivity).
    specialize (IH (S a) g x). simpl in *.
    rewrite <- IH, Nat.sub_0_r, P_minus, along_P. ring.
  Qed.

  (** [P_j E_K = E_(j :: K) + E_K], summed over a list of sets [K]. *)
  Lemma along_total j sets g x :
    along j (fun y => total sets (fun K => E K g y)) x =
    total (map (cons j) sets) (fun K => E K g x) + total sets (fun K => E K g x).
  Proof.
    induction sets as [| K sets IH]; simpl.
    - unfold Statements.along, interpolate. rewrite sum_zero; intros; ring.
    - rewrite (along_plus j (E K g)), IH. ring.
  Qed.

  Lemma error_subsets axes g : forall x, P axes g x - g x = total (nonempty_subsets axes) (fun K => E K g x).
  Proof.
    induction axes as [| j axes IH]; intros x; [simpl; ring |].
    rewrite error_cons, (functional_extensionality _ _ IH), along_total.
    simpl. rewrite total_app. ring.
  Qed.
End Patch.

Theorem blended_decomposition_holds : blended_decomposition.
Proof. intros d N corner step g x. split; [apply (error_telescopes N corner step d 0) | apply error_subsets]. Qed.

Theorem error_decomposition_holds : error_decomposition.
Proof. intros d N corner step g bound inside H x Hx. rewrite error_subsets. apply total_abs_le. auto. Qed.
