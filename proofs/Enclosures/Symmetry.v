(** Equispaced nodes are symmetric about their middle, so a constant need only hold on the left half. *)

From Coq Require Import Reals Lia Lra.
From PPIGD Require Import Statements Sums Calculus Lagrange.
Open Scope R_scope.

Lemma sum_reverse n f : sum n (fun i => f (n - S i)%nat) = sum n f.
Proof. induction n; [reflexivity |]. rewrite sum_first. simpl. rewrite IHn, Nat.sub_0_r. ring. Qed.

Lemma product_reverse n f : product n (fun i => f (n - S i)%nat) = product n f.
Proof. induction n; [reflexivity |]. rewrite product_first. simpl. rewrite IHn, Nat.sub_0_r. ring. Qed.

Lemma basis_reflect N i x : (i <= N)%nat -> basis N (nodes 0 1) (N - i) (INR N - x) = basis N (nodes 0 1) i x.
Proof.
  intros Hi. unfold basis. rewrite <- product_reverse. apply product_ext. intros k Hk. simpl Nat.sub.
  destruct (Nat.eqb_spec (N - k) (N - i)), (Nat.eqb_spec k i) as [| Hne]; try lia; [reflexivity |].
  apply not_INR in Hne. rewrite !nodes_unit, !minus_INR by lia. field. lra.
Qed.

Lemma interpolate_reflect N h x :
  interpolate N (nodes 0 1) (fun t => h (INR N - t)) (INR N - x) = interpolate N (nodes 0 1) h x.
Proof.
  unfold interpolate. rewrite <- sum_reverse. apply sum_ext. intros i Hi. simpl Nat.sub.
  rewrite basis_reflect, !nodes_unit, minus_INR by lia. do 2 f_equal. ring.
Qed.

Lemma smooth_reflect b q M h :
  smooth 0 b q M h -> exists mirrored, smooth 0 b q M mirrored /\ forall t, mirrored O t = h O (b - t).
Proof.
  intros [Hchain Hbound]. exists (fun k t => (-1) ^ k * h k (b + -1 * t)). repeat split.
  - intros k Hk. eapply derivative_on_eq.
    + apply derivative_on_scale, derivative_on_affine with (1 := Hchain k Hk). intros. lra.
    + intros. simpl. ring.
  - intros t Ht. rewrite Rabs_mult, pow_1_abs, Rmult_1_l. apply Hbound. lra.
  - intros t. rewrite Rmult_1_l. f_equal. ring.
Qed.

Definition error_at (N q : nat) (C x : R) : Prop :=
  forall M h, smooth 0 (INR N) q M h -> Rabs (interpolate N (nodes 0 1) (h O) x - h O x) <= C * M.

Definition lebesgue_at (N : nat) (Lambda x : R) : Prop :=
  sum (S N) (fun i => Rabs (basis N (nodes 0 1) i x)) <= Lambda.

Lemma error_constant_of_left_half N q C : (forall x, 0 <= 2 * x <= INR N -> error_at N q C x) -> error_constant N q C.
Proof.
  intros H. apply error_constant_of_unit. intros M h Hh x Hx.
  destruct (Rle_dec (2 * x) (INR N)); [apply H; [lra | assumption] |].
  destruct (smooth_reflect _ _ _ _ Hh) as (mirrored & Hsmooth & Hvalues).
  specialize (H (INR N - x) ltac:(lra) M mirrored Hsmooth).
  rewrite (interpolate_ext _ _ _ (fun t => h O (INR N - t))), interpolate_reflect, Hvalues in H by auto.
  now replace (INR N - (INR N - x)) with x in H by ring.
Qed.

Lemma lebesgue_constant_of_left_half N Lambda :
  (forall x, 0 <= 2 * x <= INR N -> lebesgue_at N Lambda x) -> lebesgue_constant N Lambda.
Proof.
  intros H x Hx. destruct (Rle_dec (2 * x) (INR N)); [apply H; lra |].
  apply Rle_trans with (2 := H (INR N - x) ltac:(lra)). right. symmetry. rewrite <- sum_reverse.
  apply sum_ext. intros i Hi. simpl Nat.sub. now rewrite basis_reflect by lia.
Qed.
